/** The snapshots of Gadget, and of codes such as SWIFT that follow it. */
package org.onlydense.io.format.gadget;
