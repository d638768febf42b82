"""What the imbalances are worked out from."""

from portal.resolvers.base.filters import ForParty, of_party
from portal.resolvers.base.mutations import mutate
from portal.resolvers.figures.market_data import FigureFile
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
from portal.schema.figures.metering import MeteringFileSubmitInput
from portal.schema.figures.positions import (
    BalancePartyDesignateInput,
    BlockExchange,
    BlockExchangesSubmitInput,
    BorderExchange,
    BorderExchangesSubmitInput,
    Designation,
    DesignationPayload,
    MeasuredPosition,
    MeasuredPositionsSubmitInput,
    SystemFigures,
    SystemFiguresSubmitInput,
)
from portal.services.figures import designations, position_files, positions


@output
class PositionQueries:
    """Figures for the imbalances."""

    @resolver
    async def block_exchanges(
        self,
        info: Info,
        seller_id: ForParty = None,
        buyer_id: ForParty = None,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[BlockExchange]:
        """Approved exchanges between balance responsible parties."""
        filters = of_party("seller_id", seller_id) + of_party("buyer_id", buyer_id)
        filters += between(since, until) + current(with_superseded)
        return await root_page(info, BlockExchange, first, after, *filters)

    @resolver
    async def border_exchanges(
        self,
        info: Info,
        party_id: ForParty = None,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[BorderExchange]:
        """Approved imports and exports."""
        filters = of_party("party_id", party_id) + between(since, until) + current(with_superseded)
        return await root_page(info, BorderExchange, first, after, *filters)

    @resolver
    async def measured_positions(
        self,
        info: Info,
        party_id: ForParty = None,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[MeasuredPosition]:
        """Each balance responsible party's summed meter readings."""
        filters = of_party("party_id", party_id) + between(since, until) + current(with_superseded)
        return await root_page(info, MeasuredPosition, first, after, *filters)

    @resolver
    async def system_figures(
        self,
        info: Info,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[SystemFigures]:
        """The TSO's figures for the system."""
        filters = between(since, until) + current(with_superseded)
        return await root_page(info, SystemFigures, first, after, *filters)

    @resolver
    async def designations(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Designation]:
        """Transfer agents, and the parties that hold the networks' losses."""
        return await root_page(info, Designation, first, after)


@output
class PositionMutations:
    """Figures for the imbalances."""

    @resolver
    async def block_exchanges_submit(
        self, info: Info, input: Input[BlockExchangesSubmitInput]
    ) -> ReceiptPayload:
        """TSO or settlement operator: enters or corrects approved block exchanges."""
        return await mutate(info, positions.submit_block_exchanges, input, ReceiptPayload)

    @resolver
    async def block_exchange_file_submit(self, info: Info, input: FigureFile) -> ReceiptPayload:
        """TSO or settlement operator: block exchanges, from a table in CSV or .xlsx."""
        return await mutate(info, position_files.submit_block_exchange_file, input, ReceiptPayload)

    @resolver
    async def border_exchanges_submit(
        self, info: Info, input: Input[BorderExchangesSubmitInput]
    ) -> ReceiptPayload:
        """TSO or settlement operator: enters or corrects approved imports and exports."""
        return await mutate(info, positions.submit_border_exchanges, input, ReceiptPayload)

    @resolver
    async def border_exchange_file_submit(self, info: Info, input: FigureFile) -> ReceiptPayload:
        """TSO or settlement operator: imports and exports, from a table in CSV or .xlsx."""
        return await mutate(info, position_files.submit_border_exchange_file, input, ReceiptPayload)

    @resolver
    async def measured_positions_submit(
        self, info: Info, input: Input[MeasuredPositionsSubmitInput]
    ) -> ReceiptPayload:
        """TSO or settlement operator: enters or corrects measured positions."""
        return await mutate(info, positions.submit_measured_positions, input, ReceiptPayload)

    @resolver
    async def measured_position_file_submit(
        self, info: Info, input: Input[MeteringFileSubmitInput]
    ) -> ReceiptPayload:
        """TSO or settlement operator: measured positions, from a table in CSV or .xlsx."""
        return await mutate(info, position_files.submit_measured_position_file, input, ReceiptPayload)

    @resolver
    async def system_figures_submit(
        self, info: Info, input: Input[SystemFiguresSubmitInput]
    ) -> ReceiptPayload:
        """TSO or settlement operator: enters the system's figures, and publishes estimated prices."""
        return await mutate(info, positions.submit_system_figures, input, ReceiptPayload)

    @resolver
    async def system_figure_file_submit(self, info: Info, input: FigureFile) -> ReceiptPayload:
        """TSO or settlement operator: the system's figures, from a table in CSV or .xlsx."""
        return await mutate(info, position_files.submit_system_figure_file, input, ReceiptPayload)

    @resolver
    async def balance_party_designate(
        self, info: Info, input: Input[BalancePartyDesignateInput]
    ) -> DesignationPayload:
        """TSO: names a transfer agent, or the party that holds a network's losses."""
        return await mutate(info, designations.designate, input, DesignationPayload)
