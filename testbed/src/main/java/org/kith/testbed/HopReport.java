package org.kith.testbed;

/**
 * How many hops messages took.
 *
 * @param stateBytes the mean encoded size of a node's leaf set and tables
 * @param upkeepRate the mean bytes a second that a node's upkeep causes, reckoned from each node's last round
 * @param delivered messages that reached the very node that they were sent to; only these are in the figures
 * @param any the messages whose destination was drawn from all other nodes
 * @param sameDomain the messages whose destination was drawn from the sender's domain
 * @param crossDomain those of {@code any} that went to another domain
 */
public record HopReport(
        int nodes,
        int domains,
        double meanDegree,
        int maxDegree,
        double stateBytes,
        double upkeepRate,
        int sent,
        int delivered,
        HopCounts any,
        HopCounts sameDomain,
        HopCounts crossDomain) {}
