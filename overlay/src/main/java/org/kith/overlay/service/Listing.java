package org.kith.overlay.service;

/**
 * An advertisement as discovery finds it.
 *
 * @param millisLeft until it expires unless it is renewed; 0 if the peer has just given it itself, and so it holds for
 *     as long as the peer runs
 */
public record Listing(Advertisement advertisement, Contact publisher, long millisLeft) {}
