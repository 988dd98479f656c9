/** Data and questions for measuring searches, and the central graph that tells what their answers should be. */
@Internal
@NullMarked
package org.kith.testbed.workload;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
