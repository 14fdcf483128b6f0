"""[[alignment]]: word links made by another tool."""

from xproj.config.paths import Files
from xproj.config.section import Language, Section


class Alignment(Section):
    """Word links between two languages of `[annotated]`, made by another tool."""

    languages: tuple[Language, Language]
    """In a link `i-j`, `i` counts the first language's words from 0, in both files."""
    forward: Files
    """Pharaoh, GIZA++ or NAACL links, or a Parquet `alignments` table."""
    reverse: Files = ()
    """Links of the other direction. By default `forward` is taken as already symmetrised."""
