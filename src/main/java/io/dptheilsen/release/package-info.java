/**
 * A release that can be published: groups and people protected, the budget kept, the output whole.
 * Start at {@link io.dptheilsen.release.Release}.
 */
package io.dptheilsen.release;
