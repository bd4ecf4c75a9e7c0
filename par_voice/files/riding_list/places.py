"""Where something stands in a riding list, and what there is to say about it."""

from dataclasses import dataclass, field

from par_voice.errors import BadInput
from par_voice.files.text import quoted


@dataclass
class Remarks:
    """Each is keyed by its words, so that it is said once, at the first place that it fits."""

    doubts: dict[str, "Place"] = field(default_factory=dict)
    notes: dict[str, "Place"] = field(default_factory=dict)


@dataclass(frozen=True)
class Place:
    file: str
    remarks: Remarks = field(compare=False)
    sheet: str = ""  # empty where there is only one
    row: int = 0  # as a spreadsheet shows it

    def __str__(self) -> str:
        sheet = f", sheet {quoted(self.sheet)}" if self.sheet else ""
        return self.file + sheet + (f", row {self.row}" if self.row else "")

    def fault(self, problem: str) -> BadInput:
        """There is no sound reading."""
        return BadInput(f"{self}: {problem}")

    def doubt(self, problem: str) -> None:
        """A crew may be wrong."""
        self.remarks.doubts.setdefault(problem, self)

    def note(self, remark: str) -> None:
        """Something was left off on purpose."""
        self.remarks.notes.setdefault(remark, self)
