/** Data and questions for measuring searches, and the central graph that tells what their answers should be. */
@NullMarked
package org.kith.testbed.workload;

import org.jspecify.annotations.NullMarked;
