"""What each change that a topic announces sets off in the topics above it."""

from portal.services import bid_restrictions, capacity_holdings, changes, imbalance_prices, settlement
from portal.services.changes import after, before

after(changes.FiguresCorrected, settlement.resettle)
after(changes.SystemFiguresArrived, imbalance_prices.publish_estimates)
after(changes.QualificationChanged, bid_restrictions.void_unqualified)
before(changes.WithdrawalAsked, capacity_holdings.held_past_withdrawal)
after(changes.RegistrationEnded, bid_restrictions.void_unregistered)
