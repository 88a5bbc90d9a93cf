# Random choices, for the repositories and their edits.
package Changes::Random;
use strict;
use warnings;
use Exporter 'import';

our @EXPORT_OK = qw(pick chance);

sub pick { $_[rand @_] }
sub chance { rand() < $_[0] }

1;
