import numpy as np
import pytest

from clipmops import InputError, Model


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
