"""Numbers the names in a text in order of appearance, without making a string of each mention."""

import os

from clipmops_solver.arrays import ints, resized

# Random, so that no file can be made of names that all collide. It does not change the numbers.
MULTIPLIER = int.from_bytes(os.urandom(8)) | 1
WORD = 2**64 - 1
FIRST_CAPACITY = 64


class NameTable:
    """A hash table with linear probing, at most half full, whose keys are spans of `text`."""

    def __init__(self, text: bytes) -> None:
        self.text = text
        self.count = 0
        self.starts = ints(FIRST_CAPACITY)
        self.ends = ints(FIRST_CAPACITY)
        self.slots = ints(2 * FIRST_CAPACITY, -1)

    def add(self, start: int, end: int) -> int:
        """The name's number, which is a new one if the name is new."""
        if self.count == len(self.starts):
            self.grow()
        slot = self.slot_of(start, end)
        if self.slots[slot] < 0:
            self.slots[slot] = self.count
            self.starts[self.count] = start
            self.ends[self.count] = end
            self.count += 1
        number: int = self.slots[slot]
        return number

    def find(self, start: int, end: int) -> int:
        """The name's number, or -1."""
        number: int = self.slots[self.slot_of(start, end)]
        return number

    def slot_of(self, start: int, end: int) -> int:
        code = 0
        for at in range(start, end):
            code = ((code + self.text[at]) * MULTIPLIER) & WORD
            code ^= code >> 32
        mask = len(self.slots) - 1
        slot = (((code * MULTIPLIER) & WORD) >> 33) & mask
        while self.slots[slot] >= 0 and not self.spells(self.slots[slot], start, end):
            slot = (slot + 1) & mask
        return slot

    def spells(self, number: int, start: int, end: int) -> bool:
        shift = self.starts[number] - start
        if self.ends[number] - end != shift:
            return False
        at = start
        while at < end and self.text[at] == self.text[at + shift]:
            at += 1
        return at == end

    def grow(self) -> int:
        self.starts = resized(self.starts, 2 * self.count)
        self.ends = resized(self.ends, 2 * self.count)
        self.slots = ints(4 * self.count, -1)
        for number in range(self.count):
            self.slots[self.slot_of(self.starts[number], self.ends[number])] = number
        return 0

    def name(self, number: int) -> str:
        return self.text[self.starts[number] : self.ends[number]].decode("utf-8")

    def names(self) -> list[str]:
        return [self.name(number) for number in range(self.count)]
