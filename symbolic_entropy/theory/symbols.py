"""The paper's letters.

They carry no SymPy assumptions: hypotheses belong to theorems, where the kernel sees them, and
users can substitute by name, as in `formula.subs({"n": 1, "N": 3})`.
"""

from sympy import Function, symbols

n, N, M, p, q = symbols("n N M p q")
a, b, x, y = symbols("a b x y")
i, j, k, l, m, r, t = symbols("i j k l m r t")
h = Function("h")
