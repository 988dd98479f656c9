/** Many nodes in one process: launching them on a topology, and measuring them. */
@NullMarked
package org.kith.testbed;

import org.jspecify.annotations.NullMarked;
