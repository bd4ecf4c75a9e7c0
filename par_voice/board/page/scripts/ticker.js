// A worker. A browser slows a hidden tab's timers to one a minute, but not its workers'.

setInterval(() => postMessage(null), 500);
