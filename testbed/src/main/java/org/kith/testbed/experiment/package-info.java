/** Experiments: series of testbeds that are launched, measured, repeated and written up. */
@Internal
@NullMarked
package org.kith.testbed.experiment;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
