package org.kith.storage.association.baseline.superpeer;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.directory.BaseRecord;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.search.SearchEnds;
import org.kith.storage.association.search.Strategy;

/** One domain's knowledge bases as its super-peer knows them: the plan graph at the level of peers. Immutable. */
final class LowerPlanGraph {
    /** Of the subqueries for explanations, each group lists no more than these. */
    static final int MOST_LISTED = 1000;

    /** The borders of this group that reach into others, and the least distances between them through this one. */
    record Outline(List<String> upperBorders, BorderLinks links) {}

    /** How far one end of a search is from the borders of each member that holds it. */
    record Position(List<Holder> holders) {
        static final Position NONE = new Position(List.of());
    }

    record Holder(@Fixed long base, BorderDistances offsets) {}

    /** One end of a search: its position within the group, and its least distance from each upper border. */
    record Side(Position position, BorderDistances upper) {}

    /** The plan at the level of peers, how many legs it has, and some of them in words if those were wanted. */
    record Refined(List<GroupMember.Subqueries> subqueries, long legs, List<Strategy.Subquery> listed) {}

    final long token;
    final boolean whole;
    final Outline outline;
    private final Borders borders;
    private final List<BaseRecord> members;
    private final Map<Long, BorderLinks> links;
    private final PlanGraph graph;

    /** It is whole if no member's links are missing. */
    LowerPlanGraph(long token, Borders borders, List<BaseRecord> members, Map<Long, BorderLinks> links) {
        this.token = token;
        this.borders = borders;
        this.members = members;
        this.links = links;
        whole = links.size() == members.size();
        graph = new PlanGraph(borders.size(), links.values());
        outline = new Outline(borders.upperNames(), graph.above(borders.upperOf()));
    }

    /** From an end to the upper borders. */
    BorderDistances approach(Position position, int k) {
        Distances distances = distances(new Side(position, BorderDistances.NONE), k);
        int[] least = farFromAll();
        int[] upperOf = borders.upperOf();
        distances
                .reached()
                .intStream()
                .filter(border -> upperOf[border] != BorderLinks.NO_BORDER)
                .forEach(border -> least[upperOf[border]] = Math.min(least[upperOf[border]], distances.to(border)));
        return BorderDistances.of(IntStream.range(0, least.length), upper -> least[upper]);
    }

    private int[] farFromAll() {
        int[] distances = new int[borders.upperNames().size()];
        Arrays.fill(distances, Distances.FAR);
        return distances;
    }

    private Distances distances(Side side, int k) {
        Distances distances = graph.distances(k);
        side.position.holders.forEach(holder -> holder.offsets.forEach(distances::seed));
        int[] upper = farFromAll();
        side.upper.forEach((border, distance) -> upper[border] = distance);
        for (int border = 0; border < borders.size(); border++) {
            if (borders.upperOf()[border] != BorderLinks.NO_BORDER) {
                distances.seed(border, upper[borders.upperOf()[border]]);
            }
        }
        return distances.spread();
    }

    Refined refine(SearchEnds ends, Side startSide, Side endSide, boolean explained) {
        var refining = new Refining(ends, startSide, endSide, explained);
        members.stream().filter(member -> links.containsKey(member.id())).forEach(refining::plan);
        return new Refined(refining.subqueries, refining.legs, refining.listed);
    }

    private final class Refining {
        private static final int END_ITSELF = -1;

        final List<GroupMember.Subqueries> subqueries = new ArrayList<>();
        final List<Strategy.Subquery> listed = new ArrayList<>();
        long legs;
        private final SearchEnds ends;
        private final boolean explained;
        private final Map<Long, Holder> starts;
        private final Map<Long, Holder> finishes;
        private final Distances start;
        private final Distances end;

        Refining(SearchEnds ends, Side startSide, Side endSide, boolean explained) {
            this.ends = ends;
            this.explained = explained;
            starts = Maps.uniqueIndex(startSide.position.holders, Holder::base);
            finishes = Maps.uniqueIndex(endSide.position.holders, Holder::base);
            start = distances(startSide, ends.k());
            end = distances(endSide, ends.k());
        }

        void plan(BaseRecord member) {
            BitSet from = new BitSet();
            BitSet to = new BitSet();
            long before = legs;
            PlanGraph.Legs leg = (a, b, limit) -> {
                from.set(a + 1);
                to.set(b + 1);
                if (legs++ < MOST_LISTED && explained) {
                    listed.add(new Strategy.Subquery(
                            member.name(),
                            a == END_ITSELF ? "start" : borders.name(a),
                            b == END_ITSELF ? "end" : borders.name(b),
                            limit));
                }
            };
            Holder first = starts.get(member.id());
            Holder last = finishes.get(member.id());
            if (first != null && last != null) {
                leg.accept(END_ITSELF, END_ITSELF, ends.k());
            }
            forLegs(first, end, (border, limit) -> leg.accept(END_ITSELF, border, limit));
            PlanGraph.legs(requireNonNull(links.get(member.id())), start, end, ends.k(), leg);
            forLegs(last, start, (border, limit) -> leg.accept(border, END_ITSELF, limit));
            if (legs > before) {
                subqueries.add(
                        new GroupMember.Subqueries(member.id(), token, ends, offsets(from, start), offsets(to, end)));
            }
        }

        /** Gives the borders that a leg can join to an end which a member holds, each with that leg's limit. */
        private void forLegs(@Nullable Holder holder, Distances otherEnd, BorderDistances.Sink sink) {
            (holder == null ? BorderDistances.NONE : holder.offsets).forEach((border, distance) -> {
                if (Math.max(distance, ends.shortestLeg()) + otherEnd.to(border) <= ends.k()) {
                    sink.accept(border, ends.k() - otherEnd.to(border));
                }
            });
        }

        /** Bit 0 stands for the end itself, and bit n + 1 for border n. */
        private static BorderDistances offsets(BitSet bits, Distances distances) {
            return BorderDistances.of(bits.stream().filter(bit -> bit > 0).map(bit -> bit - 1), distances::to);
        }
    }
}
