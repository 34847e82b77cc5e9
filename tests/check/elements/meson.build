subdir('deltaconvert')
subdir('lcd')
subdir('quality')
subdir('sink')
subdir('video')
# It uses video's frames.
subdir('colour')
subdir('warp')
