"""Compares two transcripts of test_search, and fails on a difference that no corrected result explains.

A transcript has the letters of support/letters.h, the program's events as support/log.h spells them,
and the pictures in brackets. Only the first difference in a sequence is judged.
"""
import collections
import re
import sys

# Each row has a corrected result, what must have happened before the difference, and the
# difference itself as "old > new".
CORRECTED: list[tuple[str, str, str]] = [
    ("A typed amount and Pay do not accept an offer",
     r" O(?! .* [FNUEHJW] ).* [DdX] ", r".* > void:not-taken"),
    ("A key within a second of a Pay that an offer refused is void",
     r" O ([^HJ]* )?void:not-taken ", r".* > (void:.*|\[(LA5t|Err).*)"),
    ("A mark outlasts UnSUrE",
     r" U (.* )?[TK] .*[HJ] (.* )?[FNUE] ", r".* > (\[LA5t.*|\[0\.(77|88)元\]|[;W]|void:.*|lost:.*)"),
    ("A hold of another amount marks its result after an unpaid one",
     r" [NU] ((?![OK] )\S+ )*[HJ] (.* )?[FNUE] ", r".*"),
    ("A Cancel from before a hold was shown is dropped",
     r"(?=.* C )(?=.* [HJ] )", r"cancel > .*"),
    ("Clear takes back the event about digits from a pause",
     r" G (.* )?K ", r"void:(lost|not-taken) > .*"),
    ("An unfinished amount marks one result",
     r"(?=.* [FNE] )(?=.* void:lost )", r"(void:(lost|not-taken)|\[LA5t.*|\[Err.*) > .*"),
]


def read(name: str) -> dict[str, str]:
    with open(name, encoding="utf-8") as lines:
        return dict(line.rstrip("\n").split("\t") for line in lines if "\t" in line)


def explain(old: str, new: str) -> str | None:
    old_words, new_words = (re.findall(r"\[.*?\]|\S+", text) + ["end"] for text in (old, new))
    at = next(i for i, (a, b) in enumerate(zip(old_words, new_words)) if a != b)
    before = " " + " ".join(old_words[:at]) + " "
    for name, situation, difference in CORRECTED:
        if re.search(situation, before) and re.fullmatch(difference, f"{old_words[at]} > {new_words[at]}"):
            return name
    return None


def main() -> int:
    old, new = read(sys.argv[1]), read(sys.argv[2])
    counts: collections.Counter[str | None] = collections.Counter()
    # Where one release refuses a call, the sequence is missing. A shorter one has differed already.
    for sequence in sorted(old.keys() & new.keys(), key=len):
        if old[sequence] != new[sequence]:
            reason = explain(old[sequence], new[sequence])
            counts[reason] += 1
            if not reason and counts[None] <= 10:
                print(f"{sequence} differs:\n {old[sequence]}\n {new[sequence]}")
    for name, _, _ in CORRECTED:
        print(f"{counts[name]:7} {name}")
    print(f"{counts[None]:7} differ for no listed reason, of {len(old)} sequences")
    return 0 if not counts[None] and all(counts[name] for name, _, _ in CORRECTED) else 1


sys.exit(main())
