"""Morgan's statements about the machines, each paraphrased and checked by running the model."""

from railway.claims import Claim

CLAIMS: tuple[Claim, ...] = ()
