try { require('./retried_lib'); } catch (error) {}
var ready = true;
require('./retried_lib').go();
