package org.kith.shell.picture;

import com.google.common.collect.Maps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.kith.storage.association.Edge;

/**
 * Where the entities of a picture stand: in columns from one end to the other, each near those that it is linked to.
 * Every edge has a line for its label beside the less busy of its two entities, so no label covers another.
 */
final class ColumnLayout {
    static final int LINE = 15;
    private static final int GAP = 9;
    private static final int SWEEPS = 4;

    /** Short columns are centred within this height, so that the two ends are on the first screen. */
    private static final int SCREEN = 700;

    /** One entity's place, and the edges whose labels are on its left and on its right, from the top. */
    static final class Box {
        final Node entity;
        final List<Edge> left = new ArrayList<>();
        final List<Edge> right = new ArrayList<>();
        final List<Box> linked = new ArrayList<>();
        int column;
        int top;

        Box(Node entity) {
            this.entity = entity;
        }

        int height() {
            return LINE * Math.max(1, Math.max(left.size(), right.size())) + GAP;
        }

        int middle() {
            return top + height() / 2;
        }
    }

    final Map<Node, Box> boxes = new LinkedHashMap<>();
    final int columns;

    ColumnLayout(Connection graph) {
        Box from = box(graph.from());
        Box to = box(graph.to());
        for (Edge edge : graph.edges()) {
            box(edge.triple().getSubject()).linked.add(box(edge.triple().getObject()));
            box(edge.triple().getObject()).linked.add(box(edge.triple().getSubject()));
        }
        columns = assignColumns(from, to);
        for (Edge edge : graph.edges()) {
            Box subject = box(edge.triple().getSubject());
            Box object = box(edge.triple().getObject());
            ToIntFunction<Box> busy = box -> box == from || box == to ? Integer.MAX_VALUE : box.linked.size();
            Box owner = busy.applyAsInt(subject) <= busy.applyAsInt(object) ? subject : object;
            (other(owner, edge).column < owner.column ? owner.left : owner.right).add(edge);
        }
        stack();
    }

    private Box box(Node entity) {
        return boxes.computeIfAbsent(entity, Box::new);
    }

    Box other(Box box, Edge edge) {
        return box(
                edge.triple().getSubject().equals(box.entity)
                        ? edge.triple().getObject()
                        : edge.triple().getSubject());
    }

    int height() {
        return boxes.values().stream()
                .mapToInt(box -> box.top + box.height())
                .max()
                .orElse(0);
    }

    /** An entity's column follows its position on the shortest walk through it. Empty columns are removed. */
    private int assignColumns(Box from, Box to) {
        Map<Box, Integer> before = distances(from, to);
        Map<Box, Integer> after = distances(to, from);
        int longest = Math.max(
                2,
                boxes.values().stream()
                        .mapToInt(box -> before.getOrDefault(box, 0) + after.getOrDefault(box, 0))
                        .max()
                        .orElse(0));
        for (Box box : boxes.values()) {
            int steps = before.getOrDefault(box, 0);
            int rest = after.getOrDefault(box, 0);
            int place = steps == 0 || rest == 0
                    ? (steps > 0 ? steps : longest + 1 - rest)
                    : (int) Math.round((double) longest * steps / (steps + rest));
            box.column = box == from ? 0 : box == to ? Integer.MAX_VALUE : Math.max(1, place);
        }
        int[] used = boxes.values().stream()
                .mapToInt(box -> box.column)
                .sorted()
                .distinct()
                .toArray();
        boxes.values().forEach(box -> box.column = Arrays.binarySearch(used, box.column));
        return used.length;
    }

    private static Map<Box, Integer> distances(Box origin, Box barred) {
        Map<Box, Integer> distances = new HashMap<>(Map.of(origin, 0, barred, 0));
        for (Queue<Box> open = new ArrayDeque<>(List.of(origin)); !open.isEmpty(); ) {
            Box box = open.remove();
            int next = distances.getOrDefault(box, 0) + 1;
            box.linked.stream()
                    .filter(other -> distances.putIfAbsent(other, next) == null)
                    .forEach(open::add);
        }
        return distances;
    }

    private void stack() {
        Collection<List<Box>> all = boxes.values().stream()
                .collect(Collectors.groupingBy(box -> box.column, TreeMap::new, Collectors.toList()))
                .values();
        ToIntFunction<List<Box>> height =
                column -> column.stream().mapToInt(box -> box.height() + GAP).sum();
        int screen = Math.min(SCREEN, all.stream().mapToInt(height).max().orElse(0));
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (List<Box> column : all) {
                Map<Box, Double> pull = Maps.toMap(
                        column,
                        box -> box.linked.stream()
                                .mapToInt(Box::middle)
                                .average()
                                .orElse(0));
                column.sort(Comparator.comparing(box -> pull.getOrDefault(box, 0.0)));
                int top = Math.max(0, (screen - height.applyAsInt(column)) / 2);
                for (Box box : column) {
                    box.top = top;
                    top += box.height() + GAP;
                }
            }
        }
        boxes.values()
                .forEach(box -> List.of(box.left, box.right)
                        .forEach(side -> side.sort(Comparator.comparingInt(edge -> other(box, edge).top))));
    }
}
