"""Tables held as one numpy array to a column."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np


@dataclass(frozen=True, eq=False)
class Columns:
    """Subclasses name their columns as fields; all are equally long."""

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))

    def where(self, mask: np.ndarray) -> Self:
        if mask.all():
            return self
        return self.rows(np.flatnonzero(mask))

    def rows(self, indices: np.ndarray) -> Self:
        return type(self)(*(getattr(self, column.name)[indices] for column in fields(self)))

    @classmethod
    def joined(cls, *tables: Self) -> Self:
        names = [column.name for column in fields(cls)]
        return cls(*(np.concatenate([getattr(t, name) for t in tables]) for name in names))
