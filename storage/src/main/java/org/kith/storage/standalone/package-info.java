/** A peer in a process of its own, on a TCP port and a data folder. */
@NullMarked
package org.kith.storage.standalone;

import org.jspecify.annotations.NullMarked;
