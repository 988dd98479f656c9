/** Knowledge bases: the quads that one peer holds and answers for. */
@NullMarked
package org.kith.storage.kb;

import org.jspecify.annotations.NullMarked;
