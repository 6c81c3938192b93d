"""Turn the chapters into slides, a book and a live site. This needs the extra `teach`."""

from importlib import metadata

from dipcourse.core.contents import PACKAGE
from dipcourse.course import PYTHON, CourseError

FOR_EXPORT = (
    "beautifulsoup4",
    "jinja2",
    "markdown-it-py",
    "mdit-py-plugins",
    "pygments",
    "sphinx-mathjax-offline",
    "sphinx-revealjs",
)
FOR_MARKING = ("jinja2", "otter-grader")
FOR_PRESENTING = (*FOR_EXPORT, "jupyterlab-deck")
FOR_LITE = ("jupyterlite-core", "jupyterlite-pyodide-kernel")


def require(packages: tuple[str, ...]) -> None:
    """Raise an error that gives the install command, unless all `packages` are installed."""
    missing = [name for name in packages if not any(metadata.distributions(name=name))]
    if missing:
        in_a_clone = (PACKAGE.parent / "run.py").is_file()
        wanted = f'-e "{PACKAGE.parent}[teach]"' if in_a_clone else '"dipcourse[teach]"'
        raise CourseError(
            f"This command needs the extra dipcourse[teach]. Missing: {', '.join(missing)}. Run:\n"
            f"    {PYTHON} -m pip install {wanted}"
        )
