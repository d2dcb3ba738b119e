"""Finding the passages in Markdown and in HTML: paragraphs, headings, items, cells and labels."""

import re
from collections.abc import Callable
from html import escape, unescape

Rewrite = Callable[[str], str]

_BLOCK = r"</?(?:div|p|pre|details|summary|table|t[rdh]|form|img|[uo]l|li|figure|figcaption)\b"
_NEW_BLOCK = rf"[ >]*(?:$|```|\$\$|\#+[ ]|[-*:][ ]|1\.[ ]|\||<!--|{_BLOCK})"
_MARKDOWN = re.compile(
    rf"""
      (?P<kept> ^[ ]*```.*?^[ ]*``` | ^[ >]*\$\$.*?\$\$ | ^<!--.*?--> | ^\([\w.-]+\)=$ )
    | (?P<html> ^{_BLOCK}.*?(?=\n\n|\Z) )
    | (?P<row> ^\|[^\n]* )
    | ^(?P<marks> \#+[ ] ) (?P<heading> [^\n]+ )
    | ^(?P<lead> [ >]* (?: [-*:][ ] | (?P<number>\d+\.[ ]) )? )
       (?P<text> [^\n]+ (?: \n (?!{_NEW_BLOCK}) (?(number)(?![ >]*\d+\.[ ])) [^\n]+ )* )
    """,
    re.M | re.S | re.X,
)
_HTML = re.compile(
    r"<(?P<kept>code|script|style)\b.*?</(?P=kept)>|<pre>(?P<printed>.*?)</pre>"
    r"|(?P<tag></?\w[^<>]*>)|(?P<text>[^<]+)",
    re.S,
)
_SPOKEN_ATTRIBUTE = re.compile(r'\b(alt|data-words|data-question)="([^"]*)"')

# As in the book's configuration, a dollar sign next to a space or a digit opens no formula.
MATHS = re.compile(r"(?<![\\\d])\$(?!\s)[^$]+?(?<![\s\\])\$(?!\d)")
CODE = re.compile(r"`[^`]+`")
TARGET = re.compile(r"(?<=\])\([^()\s]*\)")
PAGE_LINK = re.compile(r"\[([^\[\]]+)\]\([\w./-]+\.(?:md|ipynb)(?:#[\w.-]*)?\)")
TAG = re.compile(r"</?\w[^<>]*>")
LITERAL = re.compile(r'(<span class="tex2jax_ignore[^>]*>)([^<]*)</span>')
CHINESE = re.compile("[\u3000-\u9fff\uff00-\uffef]")
_NOT_PROSE = re.compile("|".join(each.pattern for each in (MATHS, CODE, TARGET, LITERAL, TAG)))
_WORD = re.compile(r"(?<![\w\\{&])(?<!\w\.)(?!bp\b)[A-Za-z][a-z]+(?![\w(}]|\.\w)", re.A)
_FORMULA = re.compile(r"(?![A-Z][a-z]{2,}[ ,]|.*[a-z]+ [a-z]+ [a-z]+)[\w()\[\]/, ]+ = ")


def words(text: str) -> list[str]:
    """The English words of a text, outside its mathematics, code and markup."""
    return [] if _FORMULA.match(text) else _WORD.findall(_NOT_PROSE.sub(" ", text))


def on_one_line(text: str) -> str:
    return " ".join(text.split())


def is_html(text: str) -> bool:
    """Whether a string in the code is a piece of HTML, and not Markdown."""
    return bool(
        re.search(rf"{_BLOCK}|<(?:a|br|code|span|label|option|button|em|strong|h1)\b", text)
    )


def in_markdown(text: str, passage: Rewrite, html: Rewrite, headings: bool = True) -> str:
    """Markdown with each of its passages and blocks of HTML rewritten."""

    def rewritten(found: re.Match[str]) -> str:
        if found["html"]:
            return html(found[0])
        if found["row"] and not re.match(rf"\| *{CHINESE.pattern}", found[0]):  # in both already
            return "|".join(_inside(cell, passage) for cell in re.split(r"(?<!\\)\|", found[0]))
        if found["heading"] and headings:
            return found["marks"] + _inside(found["heading"], passage)
        if found["text"]:
            return found["lead"] + _inside(re.sub(r"\n *>", "\n", found["text"]), passage)
        return found[0]

    return _MARKDOWN.sub(rewritten, text)


def in_html(html: str, label: Rewrite, printed: Rewrite) -> str:
    """HTML with each run of its text, and each block of printed output, rewritten."""

    def text(escaped: str, rewrite: Rewrite, quote: bool = False) -> str:
        new = _inside(unescape(escaped), rewrite)
        return escaped if new == unescape(escaped) else escape(new, quote)

    def rewritten(found: re.Match[str]) -> str:
        if found["printed"]:
            lines = escape(printed(unescape(found["printed"])))
            return "<pre>" + lines.replace("\n", "&#10;") + "</pre>"
        if found["tag"]:
            return _SPOKEN_ATTRIBUTE.sub(lambda a: f'{a[1]}="{text(a[2], label, True)}"', found[0])
        return text(found[0], label) if found["text"] else found[0]

    return _HTML.sub(rewritten, html)


def _inside(text: str, rewrite: Rewrite) -> str:
    """Text rewritten on one line, with the space around it kept."""
    line = on_one_line(text)
    new = rewrite(line) if line else line
    return text if new == line else text.replace(text.strip(), new, 1)
