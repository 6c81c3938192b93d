"""Find out why an answer fails. `diagnose` sets the order, and draws on three kinds of evidence.

Its results: `isolation` runs `experiments` on inputs that `traits` make simple, and has `guesses`
match them with `slips`. Where none fits, `symptoms` and `reach` describe the fault.
Its code: `reading` quotes what is surely amiss, and `repairs` tries `changes` in a `program`.
One run: `watching` notes what its lines compute on the `example` that the student is shown.
"""
