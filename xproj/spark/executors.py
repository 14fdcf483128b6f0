"""Call a function on the executors, once for each of some items."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from pyspark.sql import SparkSession

from xproj.errors import InputError
from xproj.spark.session import borrowed, explained_failures

Item, Result = TypeVar("Item"), TypeVar("Result")

_MOST_TASKS = 2000


def on_executors(
    spark: SparkSession, function: Callable[[Item], Result], items: Sequence[Item]
) -> list[Result]:
    """The results in order, or the first of the user's faults.

    Spark may call the function twice for an item, and keeps one result.
    """
    if not items:
        return []
    with explained_failures(spark):
        with borrowed(spark, {}):
            shared = spark.sparkContext.parallelize(items, min(len(items), _MOST_TASKS))
            calls = shared.map(partial(_result_or_fault, function))
            calls.id()  # which fixes the workers' Python
        outcomes = calls.collect()
    results = []
    for outcome in outcomes:
        if isinstance(outcome, InputError):
            raise outcome
        results.append(outcome)
    return results


def _result_or_fault(function: Callable[[Item], Result], item: Item) -> Result | InputError:
    try:
        return function(item)
    except InputError as error:
        return error
