package org.kith.testbed.topology;

/** A link between two sites. It carries messages both ways unless it is directed. */
public record Edge(int from, int to, double delayMs, boolean directed) {}
