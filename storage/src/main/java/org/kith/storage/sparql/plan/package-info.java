/** Turns Jena's algebra into operators, places the filters, and prints the plan. */
@Internal
@NullMarked
package org.kith.storage.sparql.plan;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
