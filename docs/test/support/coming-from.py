# The Python side of coming-from-python.ts, which defines `inputs`. The values are those of coming-from.ts.
import io
import warnings

import numpy as np

VALUES = """
a = np.array([[4.0, 1, 0], [2, 3, 1], [0, -1, 2]])
b = np.array([[1.0, 2, 0], [0, 1, 3], [5, 0, 1]])
k = np.array([[4.0, 1, 0], [1, 3, 1], [0, 1, 2]])
x, y = np.array([[1.0, 2, 3], [4, 5, 7]])
v, w, p = np.array([[-1, 2, -3], [0.5, 1, 2], [3, 2, 5]])
"""

SCOPES = {
    "NumPy": """
from numpy.lib.stride_tricks import sliding_window_view
from numpy.linalg import *
from numpy.random import default_rng
z = a + 1j * b
t, u = np.sin(np.arange(24)).reshape(2, 3, 4), np.cos(np.arange(20)).reshape(4, 5)
file, npy_file, csv_file = io.BytesIO(), io.BytesIO(bytes(inputs["npy"])), io.StringIO("1,2\\n3,4")
""",
    "SciPy": """
from scipy.sparse.linalg import LinearOperator, cg, eigsh, gmres, lsqr, minres, spilu, splu, spsolve, svds
from scipy.linalg import *
from scipy.optimize import curve_fit, least_squares, minimize
from scipy.sparse import block_array, csc_array, diags_array, eye_array, kron
from scipy.spatial import ConvexHull, KDTree
from scipy.spatial.transform import Rotation, Slerp
s, start = csc_array(k), [0.5]
f = lambda c: np.exp(c[0] * x) - [3, 11, 27]
q, r = Rotation.from_euler("xyz", [1, 0.2, 0.3]), Rotation.from_euler("xyz", [0.4, 1, -0.5])
points = np.array([[-9.0, -8, -1], [9, -7, 0], [0, 9, 1], [1, 0, -6]])
moved = r.apply(points) + [0, 1, 0]
""",
    "Pinocchio": """
from pinocchio import SE3, LOCAL, LOCAL_WORLD_ALIGNED, Motion, rpy, exp6, log6, buildModelFromXML, framesForwardKinematics
from pinocchio import aba, centerOfMass, computeFrameJacobian, computeGeneralizedGravity, computeTotalMass, crba
from pinocchio import integrate, nonLinearEffects, rnea
urdf = inputs["urdf"]
model = buildModelFromXML(urdf)
data, tip = model.createData(), model.getFrameId("tool0")
joints, rates, torques = np.array([[0.1, 0.2, 0.9, 0.4, 0.5, 0.6], [1, -2, 0.5, 3, -1, 2], [5, -40, 3, 2, -1, 0.5]])
framesForwardKinematics(model, data, joints)
pose = SE3(rpy.rpyToMatrix(1, 0.2, 0.3), np.array([1.0, 0, 0]))
other = SE3(rpy.rpyToMatrix(0.4, 1, -0.5), np.array([0.0, 1, 0]))
""",
}

# What the tables "What differs" say of the peer.
CLAIMS = {
    "NumPy": [
        "svd(a[:2]).Vh.shape == (3, 3)",
        "np.isclose(x.var(), 2 / 3)",
        "np.cov(a[:2]).shape == (2, 2)",
        "a[1:9].shape == (2, 3)",
        "np.shares_memory(a, a.reshape(1, 9))",
        "fit = lstsq(a[:, :2], x); np.isclose(fit[1][0], norm(a[:, :2] @ fit[0] - x) ** 2)",
        "np.isfinite(solve(np.arange(1, 10).reshape(3, 3) / 10, x)).all()",
        "np.isclose(z[0].dot(z[0]), (z[0] ** 2).sum())",
    ],
    "SciPy": [
        "cholesky(k)[1, 0] == 0",
        "P, L, U = lu(b); np.allclose(P @ L @ U, b)",
        "np.iscomplexobj(sqrtm(-k)) and np.iscomplexobj(logm(-k))",
        "np.isnan(spsolve(csc_array(np.ones((3, 3))), x)).all()",
        "import inspect; inspect.signature(gmres).parameters['rtol'].default == 1e-5",
        "np.isclose(eigsh(-s, 1)[0][0], -eigvalsh(k)[2])",
        "fit = least_squares(f, start); np.isclose(fit.cost, sum(fit.fun ** 2) / 2)",
        "np.allclose(Rotation.from_matrix(a).as_matrix(), polar(a)[0])",
        "KDTree(points).query(p, 5)[1][4] == 4",
    ],
    "Pinocchio": [
        "buildModelFromXML(urdf.replace('revolute', 'continuous')).nq == 12",
        "buildModelFromXML(urdf.replace('</joint>', '<!-- -->', 1).replace('</joint>', '<mimic joint=\"joint1\"/></joint>', 1)"
        ".replace('<!-- -->', '</joint>')).nq == 6",
        "np.allclose(*[computeFrameJacobian(model, data, joints, tip, *axes) for axes in ([], [LOCAL])])",
        "before = centerOfMass(model, data, joints); model.inertias[0].mass = 50;"
        " np.allclose(before, centerOfMass(model, model.createData(), joints))",
    ],
}


def evaluate(peer, code):
    """The value of the expression after the last semicolon, on fresh values."""
    scope = {"np": np, "io": io, "inputs": inputs}
    statements, _, expression = code.rpartition("; ")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        exec(VALUES + SCOPES[peer] + statements, scope)
        return eval(expression, scope)


def elements(value):
    """In the order of `elementsOf` in coming-from.ts."""
    for method in ("toarray", "as_matrix"):
        if hasattr(value, method):
            return elements(getattr(value, method)())
    if isinstance(value, np.dtype):
        return [value.name]
    array = np.ravel(list(value) if type(value).__name__.startswith("StdVec") else value)
    return [*array.real.tolist(), *array.imag.tolist()] if np.iscomplexobj(array) else array.tolist()


def run(peer, code):
    try:
        return elements(evaluate(peer, code))
    except Exception as error:
        return [repr(error)]


def false_claims(peer):
    return [f"{claim} gives {found}" for claim in CLAIMS[peer] if (found := run(peer, claim)) != [True]]
