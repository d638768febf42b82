"""The feed, by subscription, by polling, by webhook and by e-mail."""

from collections.abc import AsyncGenerator
from typing import Annotated

import strawberry

from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, check_page_size, root_page, where
from portal.schema.events.deliveries import (
    Delivery,
    DeliveryPayload,
    DeliveryRetryInput,
    Destination,
    DestinationPayload,
    DestinationStopInput,
    MailingStartInput,
    WebhookCreateInput,
    WebhookPayload,
)
from portal.schema.events.feed import FeedAfter, FeedItem, FeedPage, Topics
from portal.schema.events.live import LiveContext
from portal.services.events import destinations, feed
from portal.services.events.keyring import Keyring
from portal.store.events.deliveries import DeliveryStatus


@output
class Subscription:
    """Over a WebSocket to /graphql, with the protocol graphql-transport-ws."""

    @strawberry.subscription(description="All since a cursor, and then each thing as it happens.")  # type: ignore[untyped-decorator]
    async def feed(
        self, info: strawberry.Info[LiveContext, None], topics: Topics, after: FeedAfter = None
    ) -> AsyncGenerator[FeedItem, None]:
        async for event in info.context.follow(topics, after):
            yield FeedItem.of(event)


@output
class FeedQueries:
    """What happens, and where it is sent."""

    @resolver
    async def feed(
        self, info: Info, topics: Topics, first: First = USUAL_PAGE, after: FeedAfter = None
    ) -> FeedPage:
        """What the subscription would send, with the same cursors. With no `after`, the present cursor."""
        after_id = await info.context.read(feed.starting_point, topics, after)
        check_page_size(first)
        return FeedPage.of(await info.context.read(feed.read, topics, after_id, first))

    @resolver
    async def destinations(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Destination]:
        """Your webhooks and mailings or, for an administrator, everyone's."""
        return await root_page(info, Destination, first, after)

    @resolver
    async def deliveries(
        self,
        info: Info,
        status: Annotated[DeliveryStatus | None, argument("Only those with this status.")] = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Delivery]:
        """The log of those destinations."""
        return await root_page(info, Delivery, first, after, *where(status=status))


@output
class FeedMutations:
    """Where the feed is sent."""

    @resolver
    async def webhook_create(self, info: Info, input: Input[WebhookCreateInput]) -> WebhookPayload:
        """Has the feed posted to an address from now on, as you would see it."""
        secret, allowed = destinations.new_secret(), info.context.portal.settings.webhook_networks
        stored = info.context.portal.configured(Keyring).locked(secret)
        payload = await mutate(
            info, destinations.create_webhook, input, WebhookPayload, secret=stored, allowed=allowed
        )
        if payload.destination and payload.destination.source.secret == stored.get_secret_value():
            payload.secret = secret.get_secret_value()
        return payload

    @resolver
    async def mailing_start(self, info: Info, input: Input[MailingStartInput]) -> DestinationPayload:
        """Has your organisation's notes and invoices sent to you from now on, in this request's language."""
        language, is_configured = info.context.language, bool(info.context.portal.settings.smtp_host)
        return await mutate(
            info,
            destinations.start_mailing,
            input,
            DestinationPayload,
            language=language,
            is_configured=is_configured,
        )

    @resolver
    async def destination_stop(self, info: Info, input: Input[DestinationStopInput]) -> DestinationPayload:
        """Stops a webhook or mailing of yours or, as an administrator, anyone's."""
        return await mutate(info, destinations.stop_destination, input, DestinationPayload)

    @resolver
    async def delivery_retry(self, info: Info, input: Input[DeliveryRetryInput]) -> DeliveryPayload:
        """Gives a failed delivery a new round of attempts."""
        return await mutate(info, destinations.retry_delivery, input, DeliveryPayload)
