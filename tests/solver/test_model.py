import copy
import pickle

import numpy as np
import pytest
from scipy.sparse import coo_array, csr_array

from clipmops import InputError, Model


def with_column(column):
    matrix = coo_array([[1.0, 1.0]])
    matrix.col[1] = column
    return matrix


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cost": [1, np.nan]}, r"cost\[1\] is nan"),
        ({"cost": [[1, 2]]}, "one number for each column"),
        ({"cost": ["a", "b"]}, "numbers only"),
        ({"cost": [1j, 2]}, "complex"),
        ({"matrix": [[1, 2, 3]]}, "matrix has 3 columns, but cost has 2"),
        ({"matrix": [[1, np.inf]]}, r"matrix\[0, 1\] is inf"),
        ({"matrix": [1, 2]}, "two dimensions"),
        ({"row_upper": [1, 2]}, "1 numbers are needed"),
        ({"lower": [0, np.inf]}, r"lower\[1\] is inf"),
        ({"upper": [None, 1]}, r"upper\[0\] is nan"),
        ({"integer": [0, 2]}, "True or False"),
        ({"upper": np.ma.array([1, 2], mask=[0, 1])}, "masked"),
        ({"upper": np.array(["2020-01-01"] * 2, dtype="datetime64[D]")}, "dates"),
        ({"matrix": [[1, 2], [3]]}, "numbers only"),
        ({"matrix": with_column(2)}, "not a valid sparse"),
        ({"matrix": with_column(-1)}, "not a valid sparse"),
        ({"matrix": csr_array(([1, 1], [0, 7], [0, 2]), shape=(1, 2))}, "not a valid sparse"),
        ({"matrix": csr_array(([1, 1], [0, 1], [0, 9, 2]), shape=(2, 2))}, "not a valid sparse"),
        ({"matrix": coo_array((2**32, 2))}, "over 250,000,000"),
        ({"maximize": "no"}, "True or False"),
        ({"row_names": 1}, "list of names"),
        ({"constant": np.inf}, "constant"),
        ({"column_names": ["x"]}, "1 names, but 2"),
    ],
)
def test_bad_arrays_are_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        Model(**({"cost": [1, 2], "matrix": [[1, 1]]} | changes))


def test_a_model_keeps_copies_and_does_not_change():
    cost = np.array([1.0, 2.0])
    model = Model(cost, upper=1e30)
    cost[0] = 9
    assert model.cost.tolist() == [1, 2]
    assert model.upper.tolist() == [np.inf, np.inf]
    with pytest.raises(ValueError, match="read-only"):
        model.cost[0] = 9
    with pytest.raises(AttributeError, match="replace"):
        model.maximize = True


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))]
)
def test_no_array_of_a_model_or_its_copy_can_be_made_writable(duplicate):
    original = Model([1, 2], [[3, 4]], 5, integer=[0, 1], maximize=True, row_names=["Limit"])
    model = duplicate(original)
    assert (repr(model), model.row_names, model.maximize) == (repr(original), ("Limit",), True)
    for array in (model.cost, model.integer, model.row_lower, model.upper, model.matrix.indices):
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.setflags(write=True)
    with pytest.raises(AttributeError, match="replace"):
        del model.cost
