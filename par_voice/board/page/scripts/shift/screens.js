// The screens of a station that stands by all shift.

/** What takes the place of the incident's board, or null to show that board. */
export const shiftScreen = () => null;

/** The station's buttons in the menu. */
export const shiftMenu = () => [];
