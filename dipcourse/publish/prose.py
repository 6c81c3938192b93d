"""Write Markdown and code as HTML."""

import base64
import html
import mimetypes
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import pygments
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments.formatters import HtmlFormatter
from pygments.lexers import TextLexer, get_lexer_by_name
from pygments.util import ClassNotFound


def code(source: str, language: str = "ipython3") -> str:
    """Return `source` as a block of colored code."""
    try:
        lexer = get_lexer_by_name(language)
    except ClassNotFound:
        lexer = TextLexer()
    colored = pygments.highlight(source, lexer, HtmlFormatter(nowrap=True)).rstrip("\n")
    return f'<pre class="code"><code>{colored}</code></pre>'


def _formula(tex: str, display: bool) -> str:
    return f'<span class="tex{" display" if display else ""}">{html.escape(tex)}</span>'


_MARKDOWN = (
    MarkdownIt(options_update={"highlight": lambda source, language, _: code(source, language)})
    .enable(["table", "strikethrough"])
    .use(
        dollarmath_plugin,
        allow_labels=False,
        double_inline=True,
        renderer=lambda tex, options: _formula(tex, options["display_mode"]),
    )
    .use(amsmath_plugin, renderer=lambda tex: _formula(tex, True))
)


def markdown(text: str) -> str:
    """Return Markdown as HTML. Formulas stay TeX, for the browser to set.

    >>> markdown("*Fit* $B_z$")
    '<p><em>Fit</em> <span class="math inline"><span class="tex">B_z</span></span></p>\\n'
    """
    # A formula between $$ may stand within a paragraph, where HTML allows no <div>.
    block = r'<div class="math inline">(<span class="tex display">[^<]*</span>)</div>'
    markup = re.sub(block, r"\1", _MARKDOWN.render(text))
    # Punctuation moves into the formula's span, which no line break splits.
    return re.sub(r'(<span class="tex">[^<]*</span>)</span>([.,;:?!)]+)', r"\1\2</span>", markup)


def inline(text: str) -> str:
    """Return one line of Markdown as HTML, with no paragraph around it and no links."""
    return re.sub(r"</?a\b[^>]*>", "", _MARKDOWN.renderInline(text))


def plain(text: str) -> str:
    """Return the words of one line of Markdown.

    >>> plain("7. *Erosion*")
    '7. Erosion'
    """
    return parse(inline(text)).get_text()


def parse(markup: str) -> BeautifulSoup:
    return BeautifulSoup(markup, "html.parser")


def slug(heading: str) -> str:
    """Return a heading's anchor. JupyterLab's and GitHub's anchors for it give the same one.

    >>> slug("Where does it fit?"), slug("Where-does-it-fit?"), slug("where-does-it-fit")
    ('where-does-it-fit', 'where-does-it-fit', 'where-does-it-fit')
    """
    return re.sub(r"[^\w-]", "", heading.strip().lower().replace(" ", "-"))


def localize(
    markup: str,
    folder: Path,
    link: Callable[[str], str | None],
    attachments: Mapping[str, Any] | None = None,
) -> str:
    """Make HTML that was written for a file in `folder` work elsewhere, and offline.

    Pictures are embedded, or else replaced by their words. `link` gives the new address for each
    relative one, or None to leave only the link's text.
    """
    page = parse(markup)
    for anchor in page.select("a[href]"):
        if not _is_outside(address := str(anchor["href"])):
            if (moved := link(address)) is None:
                anchor.unwrap()
            else:
                anchor["href"] = moved
    for picture in page.select("img[src]"):
        if embedded := _embed(str(picture["src"]), folder, attachments or {}):
            picture["src"] = embedded
        else:
            picture.replace_with(str(picture.get("alt", "")))
    for table in page.select("table"):
        table.wrap(page.new_tag("div", attrs={"class": "table"}))
    return str(page)


def _is_outside(address: str) -> bool:
    parts = urlsplit(address)
    return bool(parts.scheme or parts.netloc)


def _embed(address: str, folder: Path, attachments: Mapping[str, Any]) -> str | None:
    if address.startswith("data:"):
        return address
    for kind, content in attachments.get(unquote(address.removeprefix("attachment:")), {}).items():
        return f"data:{kind};base64,{content}"
    file = folder / unquote(urlsplit(address).path)
    kind = mimetypes.guess_type(file)[0] or ""
    if _is_outside(address) or not kind.startswith("image/") or not file.is_file():
        return None
    return data_url(kind, file.read_bytes())


def data_url(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
