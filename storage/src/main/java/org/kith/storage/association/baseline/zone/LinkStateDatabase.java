package org.kith.storage.association.baseline.zone;

import com.google.common.collect.Maps;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.wire.Fixed;
import org.kith.overlay.wire.Payload;
import org.kith.storage.association.search.SearchNode;

/** A node's link-state database, and what of it the semantic neighbours have yet to get (zone paper, Algorithm 1). */
final class LinkStateDatabase {
    /** An older advertisement is fetched anew before it is used. */
    private static final Duration MOST_AGE = Duration.ofHours(1);

    /** An advertisement on its way: how many hops it has come, and its age in seconds. */
    record Carried(Payload advert, int level, long age) {}

    record Bundle(@Fixed long sender, List<Carried> adverts) {}

    private record Entry(LinkState advert, Payload packed, int level, long born) {}

    private final SearchNode searchNode;
    private final Long2ObjectMap<Entry> entries = new Long2ObjectOpenHashMap<>();

    /** For each advertisement still to be forwarded, the neighbour that it came from. */
    private Map<Long, Long> news = new LinkedHashMap<>();

    /** New links, which get the whole database. */
    private final Set<Long> newcomers = new HashSet<>();

    LinkStateDatabase(SearchNode searchNode) {
        this.searchNode = searchNode;
    }

    /** The advertisement of one that lies within a zone of this radius, and not on its border. */
    @Nullable
    LinkState within(int radius, long base) {
        Entry entry = entries.get(base);
        return entry != null && entry.level < radius ? entry.advert : null;
    }

    boolean isAged(long base) {
        Entry entry = entries.get(base);
        return entry != null && searchNode.now() - entry.born > MOST_AGE.toNanos();
    }

    void issue(LinkState own) {
        accept(new Carried(Payload.of(LinkState.CODEC, own), 0, 0), own.base());
    }

    /** Takes an advertisement straight from its source, in place of one that is held. It is not passed on. */
    void renew(LinkState fresh) {
        Entry old = entries.get(fresh.base());
        if (old != null) {
            entries.put(
                    fresh.base(), new Entry(fresh, Payload.of(LinkState.CODEC, fresh), old.level, searchNode.now()));
        }
    }

    void accept(Bundle bundle) {
        bundle.adverts.forEach(carried -> accept(carried, bundle.sender));
    }

    private void accept(Carried carried, long sender) {
        LinkState advert = carried.advert.open(LinkState.CODEC);
        Entry old = entries.get(advert.base());
        if (old == null
                || advert.sequence() > old.advert.sequence()
                || (advert.sequence() == old.advert.sequence()
                        && advert.radius() - carried.level > old.advert.radius() - old.level)) {
            Entry entry = new Entry(
                    advert, carried.advert, carried.level, searchNode.now() - TimeUnit.SECONDS.toNanos(carried.age));
            entries.put(advert.base(), entry);
            if (goesOn(entry)) {
                news.put(advert.base(), sender);
            }
        }
    }

    private static boolean goesOn(Entry entry) {
        return entry.level + 1 < entry.advert.radius();
    }

    void linkUp(long neighbour) {
        newcomers.add(neighbour);
    }

    boolean hasNews() {
        return !news.isEmpty() || !newcomers.isEmpty();
    }

    /** What each link is to get now. Nothing goes back to where it came from. */
    Map<Long, Bundle> takeNews(Set<Long> links) {
        Map<Long, Bundle> bundles = new LinkedHashMap<>();
        for (long link : links) {
            List<Carried> adverts = (newcomers.contains(link)
                            ? entries.keySet()
                            : Maps.filterValues(news, from -> from != link).keySet())
                    .stream()
                            .map(base -> entries.get((long) base))
                            .filter(entry -> goesOn(entry) && entry.advert.base() != link)
                            .map(entry -> new Carried(
                                    entry.packed,
                                    entry.level + 1,
                                    TimeUnit.NANOSECONDS.toSeconds(searchNode.now() - entry.born)))
                            .toList();
            if (!adverts.isEmpty()) {
                bundles.put(link, new Bundle(searchNode.id(), adverts));
            }
        }
        news = new LinkedHashMap<>();
        newcomers.clear();
        return bundles;
    }
}
