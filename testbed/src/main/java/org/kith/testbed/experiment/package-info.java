/** Experiments: series of testbeds that are launched, measured, repeated and written up. */
@NullMarked
package org.kith.testbed.experiment;

import org.jspecify.annotations.NullMarked;
