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

    def take_as_the_groups(self, witness: str) -> None:
        """The statements themselves do not say so, and the user may know better."""
        warning = f"Taken as the group's accounts and not the firm's own, as {witness} says consolidated."
        if warning not in self.warnings:
            self.warnings.append(warning)
