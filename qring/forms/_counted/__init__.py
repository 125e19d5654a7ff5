"""Class numbers and regulators with no hypothesis, from all the reduced forms: of one discriminant, or of a window.

If D < 0, each class has one reduced form. If D > 0, the (b + sqrt(D)) / 2a of a cycle multiply to the fundamental unit,
so those of all reduced forms with a > 0 multiply to exp(hR). The forms (a, b, -c) and (c, b, -a) are taken together.
"""
