/** The physical network under a testbed: BRITE files, generators, and the delay between any two sites. */
@NullMarked
package org.kith.testbed.topology;

import org.jspecify.annotations.NullMarked;
