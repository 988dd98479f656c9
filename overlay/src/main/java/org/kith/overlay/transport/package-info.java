/** What a node is handed to run on: a way to send, a clock and a serial thread. Simulated, or on ZeroMQ. */
@NullMarked
package org.kith.overlay.transport;

import org.jspecify.annotations.NullMarked;
