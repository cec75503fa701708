topic "Tea \"time\" \303\251";
[ [s0; Hello&]
