"""Morgan's statements about the relays and the single track, each checked by running the model."""

from railway.claims import Claim

CLAIMS: tuple[Claim, ...] = ()
