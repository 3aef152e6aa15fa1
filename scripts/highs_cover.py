"""The peer of benchmark_cover.py: HiGHS alone on an OR-Library file. It prints the least cost."""

import sys
from pathlib import Path

import highspy
import numpy as np

numbers = map(int, Path(sys.argv[1]).read_text().split())
rows, columns = next(numbers), next(numbers)
highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("threads", 1)
every = np.arange(columns, dtype=np.int32)
highs.addVars(columns, np.zeros(columns), np.ones(columns))
highs.changeColsIntegrality(columns, every, np.full(columns, highspy.HighsVarType.kInteger))
highs.changeColsCost(columns, every, np.array([next(numbers) for _ in every], float))
for _ in range(rows):
    sets = np.array([next(numbers) - 1 for _ in range(next(numbers))], np.int32)
    highs.addRow(1, highspy.kHighsInf, len(sets), sets, np.ones(len(sets)))
highs.run()
print(round(highs.getObjectiveValue()))
