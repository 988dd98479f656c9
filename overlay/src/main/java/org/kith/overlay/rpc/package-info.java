/**
 * Calls that may take long. The caller of a {@link org.kith.overlay.rpc.RemoteTask} polls until it has the whole answer,
 * and the polls show each side that the other lives. Nodes call through a {@link org.kith.overlay.rpc.Job}, and programs
 * outside the overlay through a {@link org.kith.overlay.rpc.NodeClient}.
 */
@Internal
@NullMarked
package org.kith.overlay.rpc;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
