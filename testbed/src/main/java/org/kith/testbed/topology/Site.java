package org.kith.testbed.topology;

/** A place for one node. Coordinates are in km, and {@code as} is {@link Topology#NO_AS} outside any AS. */
record Site(int briteId, double x, double y, int as) {
    /** BRITE's signals travel at the speed of light in vacuum. */
    static final double KM_PER_MS = 299.792458;

    /** The side of BRITE's stock plane. */
    static final int PLANE_KM = 1000;

    double kmTo(Site other) {
        double dx = x - other.x;
        double dy = y - other.y;
        return Math.sqrt(dx * dx + dy * dy);
    }
}
