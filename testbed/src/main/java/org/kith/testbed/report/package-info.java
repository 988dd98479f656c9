/** Tables, charts and self-contained HTML pages. It knows nothing of what was measured, and needs no fonts. */
@Internal
@NullMarked
package org.kith.testbed.report;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
