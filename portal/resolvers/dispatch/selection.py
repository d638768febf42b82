"""Units' characteristics, the secondary reserve and network restrictions."""

from portal.resolvers.base.filters import ForUnit, of_unit
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.receipts import ReceiptPayload
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Since,
    Until,
    WithSuperseded,
    between,
    current,
    root_page,
)
from portal.schema.dispatch.activations import ActivationPayload
from portal.schema.dispatch.network_restrictions import (
    CongestionRelieveInput,
    GroupRedistributeInput,
    OutsideMarketActivateInput,
    TransactionCancelInput,
)
from portal.schema.dispatch.orders import DispatchOrderPayload
from portal.schema.dispatch.secondary_reserve import (
    FcrEnergy,
    FcrEnergyRecordInput,
    SecondaryReserve,
    SecondaryReservePayload,
    SecondaryReserveSelectInput,
    SecondarySignal,
    SecondarySignalPayload,
    SecondarySignalRecordInput,
)
from portal.schema.power.characteristics import (
    UnitCharacteristics,
    UnitCharacteristicsPayload,
    UnitCharacteristicsSetInput,
)
from portal.services.dispatch import fcr_energy, network_restrictions, outside_market, secondary_reserve
from portal.services.power import characteristics
from portal.services.tenders import relief


@output
class SelectionQueries:
    """What selection rests on, and what it reserved."""

    @resolver
    async def unit_characteristics(
        self,
        info: Info,
        unit_id: ForUnit = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[UnitCharacteristics]:
        """The technical data and costs of units."""
        return await root_page(
            info, UnitCharacteristics, first, after, *of_unit(unit_id), *current(with_superseded)
        )

    @resolver
    async def secondary_reserves(
        self,
        info: Info,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[SecondaryReserve]:
        """Selections of the secondary reserve."""
        return await root_page(info, SecondaryReserve, first, after, *between(since, until))

    @resolver
    async def secondary_signals(
        self,
        info: Info,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[SecondarySignal]:
        """The aFRR energy realised in each interval. Each unit's part is a transaction."""
        return await root_page(info, SecondarySignal, first, after, *between(since, until), *current())

    @resolver
    async def fcr_energies(
        self,
        info: Info,
        unit_id: ForUnit = None,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[FcrEnergy]:
        """The FCR energy that each unit realised in each interval."""
        return await root_page(
            info, FcrEnergy, first, after, *of_unit(unit_id), *between(since, until), *current()
        )


@output
class SelectionMutations:
    """Selection."""

    @resolver
    async def unit_characteristics_set(
        self, info: Info, input: Input[UnitCharacteristicsSetInput]
    ) -> UnitCharacteristicsPayload:
        """TSO: enters a unit's technical data and costs."""
        return await mutate(info, characteristics.set_characteristics, input, UnitCharacteristicsPayload)

    @resolver
    async def secondary_reserve_select(
        self, info: Info, input: Input[SecondaryReserveSelectInput]
    ) -> SecondaryReservePayload:
        """TSO: reserves aFRR bids for the central regulator, and tells each unit its band."""
        return await mutate(info, secondary_reserve.select_secondary_reserve, input, SecondaryReservePayload)

    @resolver
    async def secondary_signal_record(
        self, info: Info, input: Input[SecondarySignalRecordInput]
    ) -> SecondarySignalPayload:
        """TSO: turns the regulator's signal into aFRR transactions, in place of any earlier ones."""
        return await mutate(info, secondary_reserve.record_secondary_signal, input, SecondarySignalPayload)

    @resolver
    async def fcr_energy_record(self, info: Info, input: Input[FcrEnergyRecordInput]) -> ReceiptPayload:
        """TSO: works out each unit's FCR energy from the frequency."""
        return await mutate(info, fcr_energy.record_fcr_energy, input, ReceiptPayload)

    @resolver
    async def transaction_cancel(self, info: Info, input: Input[TransactionCancelInput]) -> ActivationPayload:
        """TSO: cancels a transaction for a network restriction. Returns the run that replaces its power."""
        return await mutate(info, network_restrictions.cancel_transaction, input, ActivationPayload)

    @resolver
    async def congestion_relieve(self, info: Info, input: Input[CongestionRelieveInput]) -> ActivationPayload:
        """TSO: takes the named units' offers in its tenders, then their bids, marked ones too, as bid."""
        return await mutate(info, relief.relieve_congestion, input, ActivationPayload)

    @resolver
    async def group_redistribute(
        self, info: Info, input: Input[GroupRedistributeInput]
    ) -> DispatchOrderPayload:
        """TSO: orders named members of a group to move, leaving its total as it is."""
        return await mutate(info, network_restrictions.redistribute_group, input, DispatchOrderPayload)

    @resolver
    async def outside_market_activate(
        self, info: Info, input: Input[OutsideMarketActivateInput]
    ) -> ActivationPayload:
        """TSO: once the bids are used up, orders spare capacity from the lowest compensation."""
        return await mutate(info, outside_market.activate_outside_market, input, ActivationPayload)
