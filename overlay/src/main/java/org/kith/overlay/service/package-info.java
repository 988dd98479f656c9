/**
 * Peer groups, discovery, pipes and peer information, in JXTA's vocabulary but not its wire protocol. Start at
 * {@link org.kith.overlay.service.Services}.
 */
@NullMarked
package org.kith.overlay.service;

import org.jspecify.annotations.NullMarked;
