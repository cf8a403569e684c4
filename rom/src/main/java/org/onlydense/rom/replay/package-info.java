/** What makes decoded frames a run: the limits that its fields showed, and paths between frames. */
package org.onlydense.rom.replay;
