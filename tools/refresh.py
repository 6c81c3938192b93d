"""Run chapters and store their outputs: `python -m tools.refresh [CHAPTER...]`."""

import argparse
import sys

from dipcourse.course import CourseError
from dipcourse.course.chapters import find_chapters
from dipcourse.course.execute import refresh


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.refresh", description=__doc__)
    parser.add_argument("chapters", nargs="*", help="names, numbers or paths (default: all)")
    try:
        chosen = find_chapters(parser.parse_args(arguments).chapters)
    except CourseError as error:
        print(error, file=sys.stderr)
        return 1
    failed = []
    for chapter in chosen:
        try:
            verdict = "refreshed" if refresh(chapter) else "unchanged"
            print(f"{chapter.stem}: {verdict}, {chapter.stat().st_size // 1000} KB", flush=True)
        except (CourseError, OSError) as error:
            print(error, file=sys.stderr)
            failed.append(chapter.stem)
    if failed:
        print(f"Left as they were: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
