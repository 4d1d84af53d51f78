"""The examples in README.md and docs/."""

import re
import shlex
from dataclasses import dataclass
from itertools import dropwhile, groupby

from rig.processes import ROOT

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]


@dataclass
class Block:
    place: str  # Such as "docs/reference/scenes.md:12".
    language: str
    text: str


def blocks_of(page):
    text = page.read_text()
    for found in re.finditer(r"^( *)```(\w*)\n(.*?)^ *```", text, re.M | re.S):
        line = text.count("\n", 0, found.start()) + 1
        body = re.sub(f"(?m)^{found[1]}", "", found[3])
        yield Block(f"{page.relative_to(ROOT)}:{line}", found[2], body)


def commands_in(script):
    """The arguments of each `temblor` or `./run` in a shell script, without redirections."""
    script = re.sub(r"(?s)<<'(\w+)'\n.*?\n\1\n", "\n", script).replace("\\\n", " ")
    for line in script.splitlines():
        lexer = shlex.shlex(
            re.sub(r"(^|\s)#.*|\s\d?>>?\s*\S+", "", line), posix=True, punctuation_chars=True
        )
        lexer.whitespace_split, lexer.commenters = True, ""
        for _, group in groupby(lexer, lambda word: set(word) <= set("&|;()<") and word != ""):
            words = list(group)
            if words[0] == "sudo":
                words = words[3:] if words[1] == "-u" else words[1:]
            words = list(dropwhile(lambda word: re.match(r"[A-Z_]+=", word), words))
            if len(words) > 1 and words[0] in {"temblor", "./run", "build/bin/temblor"}:
                yield words[1:]
