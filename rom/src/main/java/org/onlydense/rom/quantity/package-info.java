/**
 * A study's measured quantities as functions of its parameters, and the side of a limit on which a
 * design lies.
 */
package org.onlydense.rom.quantity;
