"""The manual's scenes, commands and links, and the examples in the program's help.

A ```toml block that starts with `format =` is a whole scene, and is played. A ```csv block that
starts with `# NAME.csv` is that file. Every `temblor` line of a ```sh block is parsed. It is also
run, unless it needs what only its reader has, such as a device, another computer or a file.
tests/release follows the installation pages in full.
"""

import re
import subprocess

import pytest

from rig import sound
from rig.manual import PAGES, blocks_of, commands_in
from rig.processes import PATIENCE, ROOT, TEMBLOR
from rig.server import Server

OFFLINE = {"analyze", "check", "new", "render", "scenes", "score", "sonify", "trace"}
STEERING = {"act", "cue", "identify", "next", "preset", "reload", "set", "status"}
READERS_OWN = {"--server", "--invitation", "--invitation-file", "--db", "--session"}
SHORTENED = {"--seconds": "0.5", "--steps": "1000", "--points": "5"}


def check_words(rig, words):
    """Of several words that are unknown, the first is reported. Nothing runs."""
    if not {"--help", "--version"} & set(words):
        assert '"--end-of-line"' in rig.run(*words, "--end-of-line", status=2).stderr, words


def check_usage(rig, words):
    check_words(rig, words)
    # Help is given only once every value has been read.
    rig.run(*words, *([] if "--help" in words else ["--help"]))


def needs_its_reader(rig, words):
    files = [
        word.split("=")[-1]
        for before, word in zip(words, words[1:])
        if re.search(r"\.(toml|scl|wav|flac|csv)$", word) and before not in {"-o", "--output"}
    ]
    return READERS_OWN & set(words) or not all((rig.folder / file).is_file() for file in files)


def shortened(words):
    if words[0] == "render" and "--seconds" not in words:
        words = [*words, "--seconds", ""]
    return [SHORTENED.get(before, word) for before, word in zip(["", *words], words)]


class Reader:
    """Steers the built-in scene that its page last started, or else the gallery."""

    def __init__(self, rig):
        self.rig = rig
        self.built_in = {scene["name"] for scene in rig.json("scenes")}
        self.scene = "gallery"
        self.servers = {}

    def type(self, words):
        if words[0] in {"run", "serve"} and self.built_in & set(words[1:2]):
            self.scene = words[1]
        if words[0] not in OFFLINE | STEERING or needs_its_reader(self.rig, words):
            check_usage(self.rig, words)
        elif words[0] in OFFLINE:
            self.rig.run(*shortened(words))
        else:
            if self.scene not in self.servers:
                self.servers[self.scene] = Server(self.rig, self.scene, db=f"{self.scene}.db")
            self.servers[self.scene].run(*words)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_works_as_written(rig, page):
    reader = Reader(rig)
    for block in blocks_of(page):
        print(block.place)
        if block.language == "csv" and (named := re.match(r"# (\S+\.csv)\n", block.text)):
            rig.write(named[1], block.text)
        if block.language == "toml" and block.text.startswith("format ="):
            rig.run("render", rig.write("page.toml", block.text), "--seconds", 2, "-o", "page.wav")
            if "voice" in block.text:
                assert sound.peak_db(sound.read(rig.folder / "page.wav").samples) > -50
        for words in commands_in(block.text) if block.language == "sh" else []:
            reader.type(words)


def test_every_link_leads_somewhere():
    def anchors(page):
        headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    broken = []
    for page in PAGES:
        prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text())
        for file, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {file}#{anchor}")
    assert broken == []


def test_the_manual_page_has_every_command_and_its_examples_parse(rig):
    roff = subprocess.check_output([ROOT / "deploy/shell/make-manual", TEMBLOR], timeout=PATIENCE)
    shown = subprocess.run(
        ["man", "--warnings", "--local-file", "-"],
        input=roff,
        env=rig.env | {"MANWIDTH": "300", "LC_ALL": "C.UTF-8"},
        capture_output=True,
    )
    assert (shown.returncode, shown.stderr) == (0, b"")
    page = shown.stdout.decode().partition("DESCRIPTION")[2]
    assert "temblor tokens revoke [OPTIONS] NAME" in page and "--invitation-file FILE" in page
    examples = list(commands_in("\n".join(re.findall(r"(?m)^ {7}((?:sudo )?temblor .*)", page))))
    for words in examples:
        check_words(rig, words)
    commands = re.findall(r"(?m)^  ([a-z]+)  ", rig.run("--help").stdout)
    assert "doctor" in commands and {words[0] for words in examples} == set(commands)


def test_a_wrong_command_would_be_caught(rig):
    for line in [
        "render -o a.wav --second 1",
        "render -o a.wav --seconds x",
        "status now",
        "sevre",
    ]:
        (words,) = commands_in(f"cd && sudo temblor {line} > out  # It's wrong.")
        with pytest.raises(AssertionError):
            check_usage(rig, words)
