"""What a projection counted."""

from dataclasses import dataclass, field

from xproj.projection.survey import Path


@dataclass
class ProjectionCounts:
    kept: int = 0
    dropped: dict[str, int] = field(default_factory=dict)  # by reason
    set_aside: dict[str, dict[str, int]] = field(default_factory=dict)  # by reason and language
    survey: list[tuple[Path, int]] = field(default_factory=list)
