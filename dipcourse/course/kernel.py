"""Make sure that the chapters run in the Python that has the course installed."""

import os

from ipykernel.kernelspec import RESOURCES, get_kernel_dict
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager

KERNEL = "python3"
KERNELSPEC = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": KERNEL}


class OwnKernelFirst(KernelSpecManager):
    """Let "python3" mean this interpreter, whatever else is registered under that name."""

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        if kernel_name.lower() == KERNEL:
            return KernelSpec(resource_dir=RESOURCES, **get_kernel_dict())
        return super().get_kernel_spec(kernel_name)


def unattended_environment() -> dict[str, str]:
    """Return the environment for running a chapter with no reader at the keyboard."""
    environment = {**os.environ, "DIPCOURSE_PROGRESS": "off", "PYTHONHASHSEED": "0"}
    # A backend chosen for the terminal would take the figures out of the notebook.
    environment["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
    return environment
