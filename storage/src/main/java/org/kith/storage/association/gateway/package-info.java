/** Which entities each knowledge base shares with which others, kept current as they change. */
@NullMarked
package org.kith.storage.association.gateway;

import org.jspecify.annotations.NullMarked;
