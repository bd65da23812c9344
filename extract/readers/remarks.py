"""What the readers have to tell the user about a file."""

from dataclasses import dataclass, field


@dataclass
class Remarks:
    warnings: list[str] = field(default_factory=list)
    partial: bool = False

    def leave_out(self, warning: str) -> None:
        """A part of the file that may hold statements was not read."""
        self.warnings.append(warning)
        self.partial = True
