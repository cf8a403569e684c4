/**
 * Bodies that have not moved: which are walls, paths that keep out of them, and a flow among them.
 */
package org.onlydense.rom.forecast.walls;
