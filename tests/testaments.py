"""Small Testaments in made-up languages, from the demo's sentences."""

from importlib.resources import files

DEMO = files("xproj") / "demo"
TREEBANK = DEMO / "treebank.en.conllu"
EN, FR = ((DEMO / f"bitext.{code}.txt").read_text("utf-8").splitlines() for code in ("en", "fr"))
BOOKS = ("MAT", "MRK", "LUK")
QUICK = {"parser": {"beam": 1, "epochs": 2}, "source_parser": {"beam": 1, "epochs": 2}}


def verses(lines, books=BOOKS):
    """Sixty of them a book, by their references."""
    return {
        f"{book} {n // 20 + 1}:{n % 20 + 1}": lines[BOOKS.index(book) * 60 + n]
        for book in books
        for n in range(60)
    }


def respelt(lines, shift):
    letters = "bcdfglmprstv"
    table = str.maketrans(letters, letters[shift:] + letters[:shift])
    return [line.translate(table) for line in lines]


def merged(text, first, second):
    """Two verses as one."""
    both = f"{first}-{second.rpartition(':')[2]}", f"{text[first]} {text[second]}"
    return dict(both if each[0] == first else each for each in text.items() if each[0] != second)


def write_verses(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(
        "".join(f"{reference}\t{verse}\n" for reference, verse in text.items()), "utf-8"
    )
    return path


def write_job(folder, targets):
    """A config for so many made-up languages, with its files."""
    write_verses(folder / "text/en.txt", verses(EN))
    for number in range(targets):
        write_verses(folder / f"text/qa{'abcd'[number]}.txt", verses(respelt(FR, number)))
    (folder / "en.conllu").write_text(TREEBANK.read_text("utf-8"), "utf-8")
    (folder / "config.toml").write_text(
        'targets = "all"\nbitext = [{ each = "text/{language}.txt" }]\n'
        'treebanks = { en = "en.conllu" }\n'
    )
