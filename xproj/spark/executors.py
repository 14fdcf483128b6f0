"""Call a function on the executors, once for each of some items."""

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import TypeVar

from pyspark import SparkContext

from xproj.base.errors import InputError
from xproj.spark.failures import explained_failures
from xproj.spark.session import borrowed

Item = TypeVar("Item")
Result = TypeVar("Result")

# A task takes a tenth of a second to start, but a cluster may yet grow.
_TASKS_A_CORE, _ITEMS_A_TASK, _MOST_TASKS = 32, 8, 2000


def on_executors(
    spark: SparkContext, function: Callable[[Item], Result], items: Sequence[Item]
) -> list[Result]:
    """The results in order, or the first of the user's faults.

    Spark may call the function twice for an item, and keeps one result.
    """
    if not items:
        return []
    with explained_failures(spark):
        tasks = max(_TASKS_A_CORE * spark.defaultParallelism, len(items) // _ITEMS_A_TASK)
        with borrowed(spark):
            shared = spark.parallelize(items, min(len(items), tasks, _MOST_TASKS))
            calls = shared.map(partial(_result_or_fault, function))
            calls.id()  # which fixes the workers' Python
        outcomes = calls.collect()
    results = []
    for outcome in outcomes:
        if isinstance(outcome, InputError):
            raise outcome
        results.append(outcome)
    return results


def start_workers(spark: SparkContext) -> None:
    """Have one machine's Python workers make their imports, which takes seconds."""
    if str(spark.master).startswith("local"):
        on_executors(spark, _load, ["xproj.spark.tokenise"] * spark.defaultParallelism)


def _load(module: str) -> None:
    import_module(module)


def _result_or_fault(function: Callable[[Item], Result], item: Item) -> Result | InputError:
    try:
        return function(item)
    except InputError as error:
        return error
