"""The article's operating statements, each paraphrased and checked by running the model."""

from grs.claims import circuits, figures, operation, routine, wayside

CLAIMS = (*wayside.claims, *operation.claims, *circuits.claims, *routine.claims, *figures.claims)
