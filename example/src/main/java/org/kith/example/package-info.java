/** Shows how a program of your own embeds Kith. It uses the public API alone. */
@NullMarked
package org.kith.example;

import org.jspecify.annotations.NullMarked;
