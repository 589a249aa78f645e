"""The verdicts that a published result can get, and what each means."""

VERDICTS = {
    "reproduced": "The published value is obtained, within the tolerance, from the study's own inputs and stated "
    "method.",
    "traced": "The published value is obtained only with a step or constant that the study does not state. We "
    "inferred that step or constant from the study's results.",
    "misprint": "Other numbers in the study show that the published value is wrong.",
    "differs": "The inputs are published, but they do not give the published value.",
    "stand-in": "The inputs are not published, so we applied the same method to substitute data.",
    "no input": "The value cannot be recomputed, because the necessary data are not available.",
}
