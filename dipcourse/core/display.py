"""Let the core types appear as pictures in a notebook."""

from typing import Any


class Pictured:
    """Something that a notebook displays as `show` would draw it."""

    __slots__ = ()

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        # Through the package's front door and only when displayed: core must load without figures.
        import dipcourse

        data, metadata = dipcourse.show(self)._repr_mimebundle_()
        return {**data, "text/plain": repr(self)}, metadata
