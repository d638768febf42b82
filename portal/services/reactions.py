"""What each change that a topic announces sets off in the topics above it."""

from portal.services.base import changes
from portal.services.base.changes import after, before
from portal.services.bidding import restrictions
from portal.services.capacity import holdings, uncovered
from portal.services.dispatch import compensations, stale_confirmations
from portal.services.power import shortfalls
from portal.services.settlement import imbalance_prices, runs, stale_notes

after(changes.FiguresCorrected, compensations.reprice)
after(changes.FiguresCorrected, stale_confirmations.mark)
after(changes.FiguresCorrected, stale_notes.mark)
after(changes.FiguresCorrected, imbalance_prices.revise_estimates)
after(changes.FiguresCorrected, runs.resettle)
after(changes.SystemFiguresArrived, imbalance_prices.publish_estimates)
after(changes.QualificationChanged, restrictions.void_unqualified)
after(changes.QualificationChanged, shortfalls.warn_of_lost_qualification)
after(changes.BidsWithdrawn, uncovered.warn_of_uncovered_capacity)
before(changes.WithdrawalAsked, holdings.held_past_withdrawal)
after(changes.RegistrationEnded, restrictions.void_unregistered)
