"""The statements of the article, the card and the order, each checked by running the model."""

from regan.claims import card, commission, figures, locomotive, roadside

CLAIMS = (*roadside.claims, *locomotive.claims, *card.claims, *commission.claims, *figures.claims)
