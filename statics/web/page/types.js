/**
 * @file The shapes of the server's messages. A Point is X, Y and Z in the model; a Spot is across and down a surface.
 *
 * @typedef {[number, number, number]} Point
 * @typedef {[number, number]} Spot
 * @typedef {{text: string, remedy: string, kind: string}} Notice
 * @typedef {{kind: string, text: string, prompt?: string, number?: number}} LogEntry
 * @typedef {{kind: string, message: string, advice: string, deck?: string, line?: number}} Prompt
 * @typedef {{noun: string, axes: string, dofs: string[], properties: string[], bends: boolean, hasShapes: boolean}} Family
 * @typedef {{word: string, label: string, meaning: string, modes: number}} View
 * @typedef {{name: string, value: number}} Variable
 * @typedef {{centre: Point, distance: number, scale: number}} Viewpoint
 * @typedef {{name: string, least: number, greatest: number, across: Spot, start: number}} Track
 * @typedef {{title: string, values: [string, string][], point: Point, x?: number}} Reading
 * @typedef {{text: string, owner: string, dof: string}} Heading
 * @typedef {{name: string, text: string, stamp: string}} Deck
 * @typedef {{kind: string} & Record<string, unknown>} Gesture
 */

/**
 * @typedef {object} State
 * @property {number} version It grows with each change of the database.
 * @property {Prompt} prompt
 * @property {Family | null} family
 * @property {string} units
 * @property {View[]} views
 * @property {string[]} cases
 * @property {string} currentCase The one whose results are current.
 * @property {string} openCase The one that new loads go into.
 * @property {Variable[]} variables
 * @property {{name: string, size: string, meaning: string, isStale: boolean}[]} matrices
 * @property {{symbol: string, name: string, matrix: string}[]} steps
 * @property {{number: number, view: string}} drawn The last picture that a command drew, and any view that is the same.
 */

/**
 * @typedef {object} Geometry
 * @property {number[][]} projection From X, Y, Z and 1 to the sheet's x and y, both times w, and w.
 * @property {Viewpoint} viewpoint
 * @property {string} axes
 * @property {boolean} runsAlongX
 * @property {boolean} isCut Only the part near the screen has been drawn.
 * @property {string[]} nodes
 * @property {number[]} hiddenNodes Those that only divide an arch, and are not drawn.
 * @property {Point[]} points
 * @property {string[]} members
 * @property {[number, number][]} ends
 */

/**
 * @typedef {object} Sheet A picture, measured in points.
 * @property {string} title
 * @property {string} caption
 * @property {string} drawing SVG.
 * @property {string} image Or else the address of an image.
 * @property {{drawing: string, width: number, height: number} | null} key
 * @property {number[]} bounds Left, top, right and bottom.
 * @property {number} textSize
 * @property {boolean} moves
 * @property {boolean} isEditable
 * @property {Geometry | null} geometry
 * @property {Track | null} track
 * @property {Notice[]} notices
 */

/**
 * @typedef {object} MatrixWindow
 * @property {string} title
 * @property {[number, number]} size
 * @property {[number, number]} first
 * @property {boolean} isWhole
 * @property {Heading[]} rows
 * @property {Heading[]} columns
 * @property {string[][]} cells
 * @property {string[][] | null} exact The same to full precision, if they may be edited.
 * @property {Notice[]} notices
 */

export {};
