/** Benchmarks that set Kith beside other stores in one JVM, and print Markdown tables. {@code bench/run} starts them. */
@NullMarked
package org.kith.bench;

import org.jspecify.annotations.NullMarked;
