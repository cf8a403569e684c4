/**
 * Finds the designs at which an outcome changes, from shots that failed or held. Knows nothing of
 * particles.
 */
package org.onlydense.rom.limit;
